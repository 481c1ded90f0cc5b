/**
 * The files of JSONTestSuite by name, with one character for each byte. They are outside data, so
 * runtimes.release.ts gives each host a copy of this module that has them.
 */
export const SUITE = {};
