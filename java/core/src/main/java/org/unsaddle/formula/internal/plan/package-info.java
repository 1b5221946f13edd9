/** Turns a graph into a program: passes over blocks of terms, fused chains and memory. */
@NullMarked
package org.unsaddle.formula.internal.plan;

import org.jspecify.annotations.NullMarked;
