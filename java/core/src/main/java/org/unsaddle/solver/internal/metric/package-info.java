/** The metric of the stochastic drivers, as a change of variables around the problem. */
@NullMarked
package org.unsaddle.solver.internal.metric;

import org.jspecify.annotations.NullMarked;
