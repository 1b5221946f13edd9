/** Dense matrices on BLAS and LAPACK, and the loops and checks that all kernels share. */
@NullMarked
package org.unsaddle.linalg.internal.dense;

import org.jspecify.annotations.NullMarked;
