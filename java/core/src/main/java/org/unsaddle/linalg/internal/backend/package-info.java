/** Loads the native libraries, and picks the back end and instruction set that run. */
@NullMarked
package org.unsaddle.linalg.internal.backend;

import org.jspecify.annotations.NullMarked;
