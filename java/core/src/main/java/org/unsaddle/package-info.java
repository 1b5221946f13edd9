/** The entry points: {@link org.unsaddle.Unsaddle} minimizes, certifies and diagnoses. */
@NullMarked
package org.unsaddle;

import org.jspecify.annotations.NullMarked;
