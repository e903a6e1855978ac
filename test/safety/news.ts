/** A list that fills with the story's notices and problems. */
export function newsOf({ story }): string[] {
  const news = [];
  story.on((event) => (event.type === 'notice' || event.type === 'problem') && news.push(event.message));
  return news;
}
