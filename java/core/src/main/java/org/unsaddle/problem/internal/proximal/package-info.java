/**
 * Internal: penalties, bounds and constraints, and their geometry near a point. Not part of the
 * API.
 */
@NullMarked
package org.unsaddle.problem.internal.proximal;

import org.jspecify.annotations.NullMarked;
