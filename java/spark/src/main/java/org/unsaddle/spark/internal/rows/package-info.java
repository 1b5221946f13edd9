/** Packed, cached partitions, and the rounds that sum over them. */
@NullMarked
package org.unsaddle.spark.internal.rows;

import org.jspecify.annotations.NullMarked;
