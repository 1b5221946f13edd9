/** The smallest eigenpair of a symmetric matrix. */
@NullMarked
package org.unsaddle.curvature;

import org.jspecify.annotations.NullMarked;
