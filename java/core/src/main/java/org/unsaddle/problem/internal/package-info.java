/** Internal: what solvers may ask of a problem. Not part of the API. */
@NullMarked
package org.unsaddle.problem.internal;

import org.jspecify.annotations.NullMarked;
