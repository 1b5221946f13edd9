/** Packs files and Spark's data sets into partitions. */
@NullMarked
package org.unsaddle.spark.internal.read;

import org.jspecify.annotations.NullMarked;
