/** What all readers share: opening, decoding, limits and storing. */
@NullMarked
package org.unsaddle.io.internal;

import org.jspecify.annotations.NullMarked;
