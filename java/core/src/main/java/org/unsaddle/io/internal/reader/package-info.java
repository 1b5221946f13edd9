/** Reads rows, labels or a vector from a file of any format. */
@NullMarked
package org.unsaddle.io.internal.reader;

import org.jspecify.annotations.NullMarked;
