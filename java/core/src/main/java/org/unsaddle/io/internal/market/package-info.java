/** The Matrix Market format. */
@NullMarked
package org.unsaddle.io.internal.market;

import org.jspecify.annotations.NullMarked;
