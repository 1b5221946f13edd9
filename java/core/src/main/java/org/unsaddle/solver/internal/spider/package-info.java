/** Fang, Li, Lin and Zhang's SPIDER, and SpiderBoost. */
@NullMarked
package org.unsaddle.solver.internal.spider;

import org.jspecify.annotations.NullMarked;
