/** The table of models, and the parts that they share. */
@NullMarked
package org.unsaddle.model.internal;

import org.jspecify.annotations.NullMarked;
