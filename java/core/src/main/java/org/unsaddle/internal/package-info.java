/** What a run keeps on disk: checkpoints and saved models. Not part of the API. */
@NullMarked
package org.unsaddle.internal;

import org.jspecify.annotations.NullMarked;
