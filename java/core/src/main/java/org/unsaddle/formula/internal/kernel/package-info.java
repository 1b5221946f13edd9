/** The memory and the loops that formulas run on, portable and native. */
@NullMarked
package org.unsaddle.formula.internal.kernel;

import org.jspecify.annotations.NullMarked;
