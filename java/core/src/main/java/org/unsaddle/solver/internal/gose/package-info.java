/** Yu, Zou and Gu's GOSE, and the accelerated descent that it runs between saddles. */
@NullMarked
package org.unsaddle.solver.internal.gose;

import org.jspecify.annotations.NullMarked;
