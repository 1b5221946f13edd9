/** Stored rows of data, dense or sparse, and their products with vectors and matrices. */
@NullMarked
package org.unsaddle.linalg.internal.rows;

import org.jspecify.annotations.NullMarked;
