/** What a run keeps on disk: checkpoints and saved models. */
@NullMarked
package org.unsaddle.store.internal;

import org.jspecify.annotations.NullMarked;
