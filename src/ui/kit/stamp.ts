import { mount, untrack } from 'svelte';
import type { Attachment } from 'svelte/attachments';
import type { Icon } from './types.ts';

const drawn = new Map<Icon, Element>();

/** Fills an element with a copy of an icon. Mounting one for each row of a list is slow. */
export function stamp(icon: Icon): Attachment {
  return (element) => {
    if (!drawn.has(icon)) {
      const target = document.createElement('div');
      untrack(() => mount(icon, { target }));
      drawn.set(icon, target.firstElementChild!.cloneNode(true) as Element);
    }
    element.replaceChildren(drawn.get(icon)!.cloneNode(true));
  };
}
