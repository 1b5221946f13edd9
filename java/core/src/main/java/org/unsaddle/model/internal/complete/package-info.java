/** Matrix completion from (user, item, rating) triples. */
@NullMarked
package org.unsaddle.model.internal.complete;

import org.jspecify.annotations.NullMarked;
