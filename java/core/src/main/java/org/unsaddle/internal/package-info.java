/** The version of this library. Not part of the API. */
@NullMarked
package org.unsaddle.internal;

import org.jspecify.annotations.NullMarked;
