/** Models whose loss depends on one product of a row with the unknowns. */
@NullMarked
package org.unsaddle.model.internal.linear;

import org.jspecify.annotations.NullMarked;
