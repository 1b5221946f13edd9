/** The methods that the papers measure themselves against. */
@NullMarked
package org.unsaddle.solver.internal.baseline;

import org.jspecify.annotations.NullMarked;
