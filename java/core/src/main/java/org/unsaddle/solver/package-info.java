/** The options of a run, and its result. */
@NullMarked
package org.unsaddle.solver;

import org.jspecify.annotations.NullMarked;
