/** What the data classes share with the readers and the models. */
@NullMarked
package org.unsaddle.data.internal;

import org.jspecify.annotations.NullMarked;
