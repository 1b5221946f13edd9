/** Internal: the parts of a run with restarts. Not part of the API. */
@NullMarked
package org.unsaddle.solver.internal.restart;

import org.jspecify.annotations.NullMarked;
