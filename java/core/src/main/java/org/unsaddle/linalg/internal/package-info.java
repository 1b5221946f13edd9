/** Threads, matrices and row kernels behind one checked seam. Not part of the API. */
@NullMarked
package org.unsaddle.linalg.internal;

import org.jspecify.annotations.NullMarked;
