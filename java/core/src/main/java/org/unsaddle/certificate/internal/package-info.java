/** Internal: the check that decides whether a point is a local minimum. Not part of the API. */
@NullMarked
package org.unsaddle.certificate.internal;

import org.jspecify.annotations.NullMarked;
