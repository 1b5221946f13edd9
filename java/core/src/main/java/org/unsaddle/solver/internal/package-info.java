/** Internal: the frame that runs, meters and judges every solver. Not part of the API. */
@NullMarked
package org.unsaddle.solver.internal;

import org.jspecify.annotations.NullMarked;
