/** Objectives written as matrix expressions, whose derivatives are worked out exactly. */
@NullMarked
package org.unsaddle.formula;

import org.jspecify.annotations.NullMarked;
