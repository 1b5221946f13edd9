/** Ways to state a problem, starting from {@link org.unsaddle.problem.Objective}. */
@NullMarked
package org.unsaddle.problem;

import org.jspecify.annotations.NullMarked;
