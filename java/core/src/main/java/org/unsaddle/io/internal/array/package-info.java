/** Binary arrays: IDX and NumPy. */
@NullMarked
package org.unsaddle.io.internal.array;

import org.jspecify.annotations.NullMarked;
