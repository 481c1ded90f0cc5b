/** The index of the least of some scores, or of the first among equals. Earlier numbers count for more. */
export function indexOfLeast(scores: readonly (readonly number[])[]): number {
  let best = 0;
  scores.forEach((score, index) => {
    const differing = score.findIndex((count, place) => count !== scores[best][place]);
    if (differing >= 0 && score[differing] < scores[best][differing]) best = index;
  });
  return best;
}
