/** The LIBSVM format. */
@NullMarked
package org.unsaddle.io.internal.libsvm;

import org.jspecify.annotations.NullMarked;
