/** The choice of where the hot loops run. */
@NullMarked
package org.unsaddle.linalg;

import org.jspecify.annotations.NullMarked;
