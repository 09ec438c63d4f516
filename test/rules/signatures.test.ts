import { describe } from 'vitest';
import { fence, manifest } from '../helpers/repo';
import { testChange } from '../helpers/rule-tester';

describe('Python', () => {
  const shop = (open = 'user, timeout=5', init = 'size=1', add = 'item, count=1') => ({
    'shop/__init__.py': `def open_cart(${open}): pass\ndef pay(timeout=5): pass\nclass Cart:\n    def __init__(self, ${init}): pass\n    def add(self, ${add}): pass\n`,
  });
  const py = (text) => fence(`from shop import open_cart, Cart\n${text}`, 'python');
  testChange({ files: shop() }, [
    [py('open_cart(\n    "a",\n    timeout=9,\n)'), shop('user, wait=5'), 'error signature timeout ~> wait'],
    [py('open_cart("a", timeout=9)'), shop('user, **more'), []],
    [py('open_cart("a")'), shop('user, shop, timeout=5'), 'error signature open_cart'],
    [py('open_cart("a", 9)'), shop('user, *, timeout=5'), 'error signature open_cart'],
    [py('open_cart(...)\nopen_cart(*given)'), shop('user, shop, timeout=5'), []],
    [py('open_cart("a")'), shop('name, timeout=5, more=1'), []],
    [py('Cart(size=2)'), shop(undefined, 'room=1'), 'error signature size ~> room'],
    [
      py('cart = Cart()\ncart.add("a", count=2)'),
      shop(undefined, undefined, 'item, times=1'),
      'error signature count ~> times',
    ],
    [
      fence('>>> import shop\n>>> shop.open_cart("a", timeout=9)\n<Cart>', 'pycon'),
      shop('user, wait=5'),
      'error signature timeout ~> wait',
    ],
    ['`open_cart(user, timeout=5)`', shop('user, wait=5'), 'error signature timeout ~> wait'],
    ['`open_cart(user)`', shop('name, timeout=5'), 'warning signature user ~> name'],
    ['`open_cart()`', shop('user, shop'), []],
    [fence('from other import open_cart\nopen_cart("a", timeout=9)', 'python'), shop('user'), []],
    ['', { 'README.md': py('open_cart("a", timeouts=9)') }, 'warning signature timeouts ~> timeout'],
  ]);
});

describe('TypeScript and JavaScript', () => {
  const tea = (parameters, key = 'minutes') => ({
    'index.ts': `interface Options {\n  ${key}?: number;\n}\nexport function brew(\n  ${parameters}\n) {}\n`,
  });
  const ts = (text) => fence(`import { brew } from 'sample';\n${text}`, 'ts');
  testChange({ files: { 'package.json': manifest({}), ...tea('leaf: string, options?: Options') } }, [
    [
      ts("brew('a', { minutes: 3 });"),
      tea('leaf: string, options?: Options', 'seconds'),
      'error signature minutes ~> seconds',
    ],
    [ts("brew('a');"), tea('leaf: string,\n  water: Water, options?: Options'), 'error signature brew'],
    [ts("brew('a');"), tea('leaf: string, options?: Options, more = 1'), []],
    [ts("brew('a', { minutes: 3 });"), tea('leaf: string, options?: Foreign'), []],
  ]);
  const js = (parameters) => ({ 'index.js': `export function brew(${parameters}) {}\n` });
  testChange({ files: { 'package.json': manifest({}), ...js('{ minutes }') } }, [
    [ts('brew({ minutes: 3 });'), js('{ seconds }'), 'error signature minutes ~> seconds'],
    [ts('brew({ minutes: 3 });'), js('{ seconds, ...rest }'), []],
    [ts('brew({ minutes: 3 });'), js('{ minutes }, more'), 'warning signature brew'],
  ]);
});

describe('Go, Rust and Java', () => {
  const go = (parameters, field = 'Size') => ({
    'a.go': `package shop\ntype Box struct {\n\t${field} int\n}\nfunc Open(${parameters}) {}\n`,
  });
  testChange({ files: { 'go.mod': 'module x.test/shop\n', ...go('a int') } }, [
    [fence('import "x.test/shop"\nshop.Open(1)', 'go'), go('a, b int'), 'error signature Open'],
    [fence('import "x.test/shop"\nshop.Open(1)', 'go'), go('a int, more ...int'), []],
    [fence('import "x.test/shop"\nb := shop.Box{Size: 1}', 'go'), go('a int', 'Room'), 'error signature Size ~> Room'],
  ]);
  const rust = (parameters) => ({
    'src/lib.rs': `pub struct Cart;\nimpl Cart {\n    pub fn new(${parameters}) -> Self { Cart }\n}\n`,
  });
  testChange({ files: rust('a: u8') }, [
    [fence('let cart = Cart::new(1);', 'rust'), rust('a: u8, b: u8'), 'error signature new'],
  ]);
  const java = (...lists) => ({
    'Cart.java': `class Cart {\n${lists.map((list) => `  void addItem(${list}) {}\n`).join('')}}`,
  });
  testChange({ files: java('int a') }, [
    [fence('Cart cart = new Cart();\ncart.addItem(1);', 'java'), java('int a, int b'), 'error signature addItem'],
    [fence('Cart cart = new Cart();\ncart.addItem(1);', 'java'), java('int a, int b', 'int a'), []],
  ]);
});
