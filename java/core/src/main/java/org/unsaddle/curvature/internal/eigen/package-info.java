/** Internal: the smallest eigenpair of a matrix or an operator. Not part of the API. */
@NullMarked
package org.unsaddle.curvature.internal.eigen;

import org.jspecify.annotations.NullMarked;
