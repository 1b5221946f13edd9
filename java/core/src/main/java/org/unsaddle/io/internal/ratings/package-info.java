/** Rating triples from tables, arrays and matrices. */
@NullMarked
package org.unsaddle.io.internal.ratings;

import org.jspecify.annotations.NullMarked;
