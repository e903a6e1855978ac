// Hands the keyboard between the canvas and the column beside it, once React has drawn what it is handed to.

function focusSoon(find: () => HTMLElement | null | undefined): void {
  const from = document.activeElement;
  requestAnimationFrame(() => {
    const now = document.activeElement;
    if (now === from || now === document.body) find()?.focus();
  });
}

export function focusCanvas(path?: string): void {
  focusSoon(() => {
    const cards = [...document.querySelectorAll<HTMLElement>('.react-flow__node')];
    return cards.find(({ dataset }) => dataset.id === path) ?? document.querySelector<HTMLElement>('.canvas');
  });
}

export function focusInspector(): void {
  focusSoon(() => document.querySelector<HTMLElement>('[role="tabpanel"]:not([hidden])'));
}
