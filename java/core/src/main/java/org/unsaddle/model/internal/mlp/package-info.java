/** Fully connected networks with a softmax output. */
@NullMarked
package org.unsaddle.model.internal.mlp;

import org.jspecify.annotations.NullMarked;
