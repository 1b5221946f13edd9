/**
 * Internal: the table of solvers, and the course of a solve from start to result. Not part of the
 * API.
 */
@NullMarked
package org.unsaddle.solver.internal;

import org.jspecify.annotations.NullMarked;
