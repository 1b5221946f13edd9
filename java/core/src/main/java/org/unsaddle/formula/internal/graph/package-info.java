/** Expression graphs: the operations, their derivative rules, and differentiation. */
@NullMarked
package org.unsaddle.formula.internal.graph;

import org.jspecify.annotations.NullMarked;
