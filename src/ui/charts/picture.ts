import { svgElement } from './svg.ts';

const PADDING = 20;
const HEADING = 34;
/** The app's web font is not in the file, so it asks for the reader's own. */
const FONT = 'system-ui, sans-serif';

/** A drawn chart as a picture that stands alone: its title, legend, panels and notes, in today's colours. */
export async function pictureOf(figure: HTMLElement, title: string, type: 'svg' | 'png'): Promise<Blob> {
  const svg = standalone(figure, title);
  const vector = new Blob([new XMLSerializer().serializeToString(svg)], { type: 'image/svg+xml' });
  return type === 'svg' ? vector : rasterise(vector);
}

function standalone(figure: HTMLElement, title: string): SVGElement {
  const frame = figure.getBoundingClientRect();
  const scroller = figure.querySelector('.panels')!;
  const hidden = scroller.scrollHeight - scroller.clientHeight;
  const [width, height] = [
    Math.ceil(frame.width) + PADDING,
    Math.ceil(frame.height) + hidden + HEADING + PADDING / 2,
  ];
  const page = getComputedStyle(document.body);
  const svg = svgElement('svg', { width, height, viewBox: `0 0 ${width} ${height}`, 'font-family': FONT });
  svg.append(
    svgElement('rect', { width, height, fill: page.backgroundColor }),
    svgElement(
      'text',
      { x: PADDING, y: HEADING - 6, fill: page.color, 'font-size': 16, 'font-weight': 600 },
      title,
    ),
  );

  for (const part of figure.querySelectorAll('.legend span, .title, .drawing > svg, figcaption')) {
    const box = part.getBoundingClientRect();
    const shift = scroller.contains(part) ? scroller.scrollTop : part.matches('figcaption') ? hidden : 0;
    const [x, y] = [box.left - frame.left + PADDING / 2, box.top - frame.top + HEADING + shift];
    const { color, fontSize, backgroundColor, opacity } = getComputedStyle(part);
    if (part instanceof SVGElement) {
      svg.append(svgElement('g', { transform: `translate(${x} ${y})` }, withColoursResolved(part)));
    } else if (part.textContent) {
      const baseline = y + parseFloat(fontSize) * 1.05;
      const text = svgElement(
        'text',
        { x, y: baseline, fill: color, 'font-size': fontSize, lengthAdjust: 'spacingAndGlyphs' },
        part.textContent,
      );
      // In a wider font, a legend's label would run into the next.
      if (part.closest('.legend')) text.setAttribute('textLength', String(box.width));
      svg.append(text);
    } else {
      svg.append(
        svgElement('rect', {
          x,
          y,
          width: box.width,
          height: box.height,
          rx: 2,
          fill: backgroundColor,
          opacity,
        }),
      );
    }
  }
  return svg;
}

/** A copy whose colours do not depend on the app's style sheet. */
function withColoursResolved(original: SVGElement): SVGElement {
  const copy = original.cloneNode(true) as SVGElement;
  const copies = [copy, ...copy.querySelectorAll('*')];
  for (const [index, source] of [original, ...original.querySelectorAll('*')].entries()) {
    for (const paint of ['fill', 'stroke'] as const) {
      if (!source.hasAttribute(paint)) continue;
      copies[index]!.setAttribute(paint, getComputedStyle(source)[paint]);
    }
  }
  copy.querySelector('style')?.remove();
  copy.style.removeProperty('color');
  return copy;
}

/** At twice the size on screen, to stay sharp on a slide. */
async function rasterise(vector: Blob): Promise<Blob> {
  const image = new Image();
  image.src = URL.createObjectURL(vector);
  await image.decode().finally(() => URL.revokeObjectURL(image.src));
  const canvas = new OffscreenCanvas(image.width * 2, image.height * 2);
  canvas.getContext('2d')!.drawImage(image, 0, 0, canvas.width, canvas.height);
  return canvas.convertToBlob({ type: 'image/png' });
}
