export function element<T extends HTMLElement = HTMLInputElement>(id: string): T {
  return document.getElementById(id) as T;
}

export function print(id: string, text: string | number): void {
  // Only on a change, or a screen reader would announce the status in every frame.
  if (element(id).textContent !== String(text)) element(id).textContent = String(text);
}
