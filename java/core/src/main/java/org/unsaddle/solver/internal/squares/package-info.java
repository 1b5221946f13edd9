/** Internal: least squares, and the covariance of an estimate. Not part of the API. */
@NullMarked
package org.unsaddle.solver.internal.squares;

import org.jspecify.annotations.NullMarked;
