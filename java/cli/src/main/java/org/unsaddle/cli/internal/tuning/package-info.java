/** Chooses the weight of a penalty on held-out rows. */
@NullMarked
package org.unsaddle.cli.internal.tuning;

import org.jspecify.annotations.NullMarked;
