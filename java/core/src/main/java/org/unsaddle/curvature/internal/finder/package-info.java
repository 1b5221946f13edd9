/** Internal: the searches for negative curvature that drivers call. Not part of the API. */
@NullMarked
package org.unsaddle.curvature.internal.finder;

import org.jspecify.annotations.NullMarked;
