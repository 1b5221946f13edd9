/**
 * Internal: derivatives by finite differences, with steps that adapt to each unknown. Not part of
 * the API.
 */
@NullMarked
package org.unsaddle.problem.internal.difference;

import org.jspecify.annotations.NullMarked;
