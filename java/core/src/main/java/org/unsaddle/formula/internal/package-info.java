/** A formula as solvers see it. */
@NullMarked
package org.unsaddle.formula.internal;

import org.jspecify.annotations.NullMarked;
