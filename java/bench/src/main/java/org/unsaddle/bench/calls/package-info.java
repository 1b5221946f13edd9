/** Counts the calls that minimizers make of a function that is given as value and gradient. */
@NullMarked
package org.unsaddle.bench.calls;

import org.jspecify.annotations.NullMarked;
