/** Minimises a convex quadratic plus an L1 term, which is one Newton step of a sparse fit. */
@NullMarked
package org.unsaddle.model.internal.lasso;

import org.jspecify.annotations.NullMarked;
