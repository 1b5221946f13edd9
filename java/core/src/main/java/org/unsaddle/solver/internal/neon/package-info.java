/** Xu, Jin and Yang's solvers on NEON. The search itself is a curvature finder. */
@NullMarked
package org.unsaddle.solver.internal.neon;

import org.jspecify.annotations.NullMarked;
