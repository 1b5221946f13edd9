/** What the papers' methods share: parameters, snapshots, step control and variance reduction. */
@NullMarked
package org.unsaddle.solver.internal.stochastic;

import org.jspecify.annotations.NullMarked;
