/** The engine of a solve, and arithmetic on plain arrays. Not part of the API. */
@NullMarked
package org.unsaddle.linalg.internal;

import org.jspecify.annotations.NullMarked;
