/**
 * Internal: searches for negative curvature, and proofs that there is none. Not part of the API.
 */
@NullMarked
package org.unsaddle.curvature.internal;

import org.jspecify.annotations.NullMarked;
