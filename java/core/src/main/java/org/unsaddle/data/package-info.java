/** Data in memory: rows, labels and ratings. */
@NullMarked
package org.unsaddle.data;

import org.jspecify.annotations.NullMarked;
