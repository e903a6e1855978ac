// The build bundles a Markdown file, such as a prompt, as its text.
declare module '*.md' {
  const text: string;
  export default text;
}
