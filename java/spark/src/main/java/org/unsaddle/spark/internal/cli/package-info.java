/** The spark-fit command. */
@NullMarked
package org.unsaddle.spark.internal.cli;

import org.jspecify.annotations.NullMarked;
