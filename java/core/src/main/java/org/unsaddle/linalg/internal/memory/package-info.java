/** Memory on and off the heap, and how much of it is left. */
@NullMarked
package org.unsaddle.linalg.internal.memory;

import org.jspecify.annotations.NullMarked;
