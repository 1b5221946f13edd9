/** Principal components as a factorisation of the covariance. */
@NullMarked
package org.unsaddle.model.internal.pca;

import org.jspecify.annotations.NullMarked;
