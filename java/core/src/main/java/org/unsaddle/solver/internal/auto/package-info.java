/** Internal: the quasi-Newton solvers, {@code auto} and {@code lbfgs}. Not part of the API. */
@NullMarked
package org.unsaddle.solver.internal.auto;

import org.jspecify.annotations.NullMarked;
