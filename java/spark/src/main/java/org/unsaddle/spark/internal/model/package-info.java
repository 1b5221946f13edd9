/** The models' oracles over distributed rows. */
@NullMarked
package org.unsaddle.spark.internal.model;

import org.jspecify.annotations.NullMarked;
