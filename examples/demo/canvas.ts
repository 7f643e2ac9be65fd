const COLOURS = [
  [255, 90, 60],
  [255, 190, 70],
  [110, 255, 130],
  [80, 190, 255],
  [200, 120, 255],
  [255, 110, 190],
];

/** Draws sparks as pixels that add up. It needs no GPU. */
export class Canvas {
  readonly #element: HTMLCanvasElement;
  readonly #context: CanvasRenderingContext2D;
  #image = new ImageData(1, 1);
  #pixels = this.#image.data;
  #width = 1;
  #height = 1;

  constructor(element: HTMLCanvasElement) {
    this.#element = element;
    this.#context = element.getContext("2d") as CanvasRenderingContext2D;
  }

  clear(): void {
    const { clientWidth, clientHeight } = this.#element;
    if (clientWidth * clientHeight > 0 && (clientWidth !== this.#width || clientHeight !== this.#height)) {
      this.#element.width = this.#width = clientWidth;
      this.#element.height = this.#height = clientHeight;
      this.#image = new ImageData(clientWidth, clientHeight);
      this.#pixels = this.#image.data;
    }
    new Uint32Array(this.#pixels.buffer).fill(0xff0c0404);
  }

  plot(x: number, y: number, hue: number, life: number): void {
    if (x < 0 || x >= 1 || y < 0 || y >= 1) return;
    const at = (Math.floor(y * this.#height) * this.#width + Math.floor(x * this.#width)) * 4;
    const glow = Math.min(life, 0.6);
    for (let channel = 0; channel < 3; channel++) this.#pixels[at + channel] += COLOURS[hue][channel] * glow;
  }

  show(): void {
    this.#context.putImageData(this.#image, 0, 0);
  }

  ring(x: number, y: number): void {
    const context = this.#context;
    context.strokeStyle = "#fff";
    context.lineWidth = 2;
    context.beginPath();
    context.arc(x * this.#width, y * this.#height, 10, 0, 2 * Math.PI);
    context.stroke();
  }
}
