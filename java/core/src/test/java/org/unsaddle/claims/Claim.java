package org.unsaddle.claims;

/**
 * One claim of a paper, as measured.
 *
 * @param paper its short name
 * @param statement the claim
 * @param experiment what was run, and what counts as holding
 * @param table the measurements
 * @param holds whether they meet that criterion
 * @param result one or two sentences made from them
 */
record Claim(
    String paper, String statement, String experiment, Table table, boolean holds, String result) {}
