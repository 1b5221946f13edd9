/** Certified local minima on rows that stay on the executors of Apache Spark. */
@NullMarked
package org.unsaddle.spark;

import org.jspecify.annotations.NullMarked;
