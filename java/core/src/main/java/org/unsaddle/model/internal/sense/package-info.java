/** Low-rank matrix sensing. */
@NullMarked
package org.unsaddle.model.internal.sense;

import org.jspecify.annotations.NullMarked;
