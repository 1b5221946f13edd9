/** The papers' algorithms and the baselines, one class each. */
@NullMarked
package org.unsaddle.solver.internal.driver;

import org.jspecify.annotations.NullMarked;
